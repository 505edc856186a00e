#include "support/dp84910-rig.h"

typedef struct {
  const char *id, *type, *setting;
  const char *net, *other_net; /* a source has only the first */
} External;

#define RESISTOR(id, value, net, other_net)                                                                        \
  {                                                                                                                \
    id, "resistor", "value=" value, net, other_net                                                                 \
  }
#define CAPACITOR(id, value, net, other_net)                                                                       \
  {                                                                                                                \
    id, "capacitor", "value=" value, net, other_net                                                                \
  }
#define SOURCE(id, voltage, net)                                                                                   \
  {                                                                                                                \
    id, "voltage-source", "voltage=" voltage, net, NULL                                                            \
  }

static const External externals[] = {
  { "XTAL", "clock", "frequency=16MHz", "XTLIN", NULL },
  CAPACITOR ("CIN1", "1nF", "IN1", "AMPIN1"),
  CAPACITOR ("CIN2", "1nF", "IN2", "AMPIN2"),
  CAPACITOR ("CFIN1", "1nF", "AMPOUT1", "FIN1"),
  CAPACITOR ("CFIN2", "1nF", "AMPOUT2", "FIN2"),
  CAPACITOR ("CCHAN1", "1nF", "FOUT1", "CHAN1"),
  CAPACITOR ("CCHAN2", "1nF", "FOUT2", "CHAN2"),
  CAPACITOR ("CAGCD", "820pF", "VAGCIND", "GND"),
  CAPACITOR ("CAGCS", "820pF", "VAGCINS", "GND"),
  CAPACITOR ("CDIS", "100pF", "DISCAP", "GND"),
  RESISTOR ("RDIF", "50", "DIFC1", "DIF_RC"),
  CAPACITOR ("CDIF", "180pF", "DIF_RC", "DIFC2"),
  CAPACITOR ("CS1", "200pF", "SCAP1", "GND"),
  CAPACITOR ("CS2", "200pF", "SCAP2", "GND"),
  CAPACITOR ("CS3", "200pF", "SCAP3", "GND"),
  CAPACITOR ("CS4", "200pF", "SCAP4", "GND"),
  SOURCE ("EREF", "0.5V", "VREF"),
  SOURCE ("EHYSD", "0.45V", "SETHYSD"),
  SOURCE ("EHYSS", "0.45V", "SETHYSS"),
  SOURCE ("EDIFF", "2.5V", "VDIFF"),
  RESISTOR ("RPHASE1", "24k", "VPHASE", "VCC"),
  RESISTOR ("RPHASE2", "18k", "VPHASE", "GND"),
  RESISTOR ("RTUNE", "180", "FCPO_VCOI", "TUNE_RC"),
  CAPACITOR ("CTUNE", "10nF", "TUNE_RC", "GND"),
  RESISTOR ("RTEF", "330", "TEF", "TEF_RC"),
  CAPACITOR ("CTEF", "22nF", "TEF_RC", "GND"),
  CAPACITOR ("CSHUNT", "100pF", "CPO", "GND"),
  RESISTOR ("RLOOP", "560", "CPO", "LOOP_RC"),
  CAPACITOR ("CLOOP", "2.2nF", "LOOP_RC", "GND"),
  RESISTOR ("RSET", "5.76k", "RNOM", "GND"),
  RESISTOR ("RDLO", "1k", "/DLO", "VCC"),
};

static void
join (Bench *bench, const char *net, const char *id, const char *pin)
{
  g_autofree char *name = g_strconcat (id, ".", pin, NULL);

  bench_net (bench, net, name);
}

static void
add_external (Bench *bench, const External *part)
{
  bench_part (bench, part->id, part->type, part->setting, NULL);
  join (bench, part->net, part->id, part->other_net != NULL ? "1" : "OUT");
  if (part->other_net != NULL)
    join (bench, part->other_net, part->id, "2");
}

/* With LEVEL_Z, nothing drives them. */
static void
add_pins (Bench *bench, const char *names, Level level)
{
  g_auto (GStrv) pins = g_strsplit (names, " ", -1);

  for (char **pin = pins; *pin != NULL; pin++) {
    join (bench, *pin, "U", *pin);
    if (level != LEVEL_Z)
      bench_set (bench, *pin, 0, level);
  }
}

Bench *
channel_board (const char *without)
{
  g_auto (GStrv) absent = g_strsplit (without, " ", -1);
  Bench *bench = bench_new ();

  bench_part (bench, "U", "dp84910", NULL);
  add_pins (bench, "WG /SLEEP CRL_S /FLC", LEVEL_HIGH);
  add_pins (bench, "IDLE_SERVO CRD CRC RG ERDIN S1 S2 S3 S4 SFIELD HOLD CPGAIN", LEVEL_LOW);
  add_pins (bench,
            "XTLIN PDT /DLO ERDO SDO SCLK POLOUT SYNTH CRDO VPHASE FCPO_VCOI SCAP1 SCAP2 SCAP3 SCAP4 DIFAMP1 "
            "DIFAMP2 VDIFF DIFC1 DIFC2 AMPIN1 AMPIN2 AMPOUT1 AMPOUT2 FIN1 FIN2 FOUT1 FOUT2 CHAN1 CHAN2 SETHYSS "
            "SETHYSD VAGCINS VAGCIND VREF SVCC DISCAP CPO RNOM TEF",
            LEVEL_Z);
  bench_net (bench, g_strv_contains ((const char *const *) absent, "LINK") ? "VCOI" : "CPO", "U.VCOI");
  for (size_t i = 0; i < G_N_ELEMENTS (externals); i++)
    if (!g_strv_contains ((const char *const *) absent, externals[i].id))
      add_external (bench, &externals[i]);
  return bench;
}

/* The register. */

ChannelFields
channel_power_on_fields (void)
{
  return (ChannelFields){
    .filter = 111,
    .eq = 1,
    .feedback = 1,
    .input = 1,
    .sync_pwr_dn = 1,
    .sth_pwr_dn = 1,
    .pd_pwr_dn = 1,
    .enstho = 1,
    .gate_del = 2,
    .inv_wg = 1,
    .slow = 1,
    .hys_vth = 5,
    .servo_eq = 7,
  };
}

ChannelFields
channel_test_fields (void)
{
  ChannelFields fields = channel_power_on_fields ();

  fields.sync_pwr_dn = fields.sth_pwr_dn = fields.pd_pwr_dn = 0;
  fields.erd = 1;
  return fields;
}

guint
channel_word (const ChannelFields *fields, ChannelBank bank)
{
  const int settings[N_BANKS] = {
    [BANK_FILTER] = fields->filter << 2 | fields->eq << 9 | fields->servo << 12,
    [BANK_DIVIDERS] = fields->feedback << 2 | fields->input << 8,
    [BANK_POWER] = fields->sync_pwr_dn << 2 | fields->sth_pwr_dn << 3 | fields->pd_pwr_dn << 4 | fields->enstho << 5
                   | fields->gate_del << 6 | fields->str_sign << 8 | fields->strobe << 9 | fields->cpratio << 12,
    [BANK_MODES] = fields->erd << 2 | fields->pream_2t << 4 | fields->inv_wg << 5 | fields->slow << 6
                   | fields->hys_vth << 7 | fields->servo_eq << 10,
  };

  return (guint) settings[bank] | bank;
}

SimTime
channel_shift (Bench *bench, SimTime time, guint bits, int count)
{
  time += NS (200);
  for (int bit = count - 1; bit >= 0; bit--, time += NS (52)) {
    bench_set (bench, "CRD", time, level_of (bits >> bit & 1));
    bench_pulse (bench, "CRC", time + NS (26), NS (26), LEVEL_HIGH);
  }
  return time + NS (24);
}

SimTime
channel_load_word (Bench *bench, SimTime time, guint word)
{
  SimTime latch = channel_shift (bench, time, word, 13);

  bench_pulse (bench, "CRL_S", time, latch - time, LEVEL_LOW);
  return latch;
}

SimTime
channel_load_bank (Bench *bench, SimTime time, const ChannelFields *fields, ChannelBank bank)
{
  return channel_load_word (bench, time, channel_word (fields, bank));
}

SimTime
channel_load (Bench *bench, SimTime time, const ChannelFields *fields)
{
  static const ChannelBank order[] = { BANK_MODES, BANK_FILTER, BANK_DIVIDERS, BANK_POWER };

  for (int i = 0; i < N_BANKS; i++)
    time = channel_load_bank (bench, time + LOAD_TIME / N_BANKS - WORD_TIME, fields, order[i]);
  return time;
}
