/* The DP84910 on a bench, with its own account of table IIa, which shares nothing with the program's.
 *
 * The chip is U, and each of its pins is on a net of the pin's name. */
#pragma once

#include "support/am9581-rig.h" /* its measurements */

/* The external parts. Change one with bench_param(), or name it in `without` and put your own in its place.
 *
 *   XTAL                      a 16 MHz clock on XTLIN
 *   CIN1, CIN2                1 nF from the nets IN1 and IN2, which are the test's, to AMPIN
 *   CFIN1, CFIN2              1 nF from AMPOUT to FIN
 *   CCHAN1, CCHAN2            1 nF from FOUT to CHAN
 *   CAGCD, CAGCS, CDIS        820 pF on each VAGCIN, and 100 pF on DISCAP
 *   RDIF, CDIF                50 Ω and 180 pF between the DIFC pins
 *   CS1 to CS4                200 pF on each SCAP
 *   EREF, EHYSD, EHYSS, EDIFF voltage sources of 0.5, 0.45, 0.45 and 2.5 V
 *   RPHASE1, RPHASE2          24 kΩ to VCC and 18 kΩ to ground
 *   RTUNE, CTUNE              180 Ω and 10 nF on FCPO_VCOI
 *   RTEF, CTEF                330 Ω and 22 nF on TEF
 *   CSHUNT, RLOOP, CLOOP      100 pF beside 560 Ω and 2.2 nF, on CPO
 *   RSET                      5.76 kΩ on RNOM
 *   RDLO                      a pull-up on /DLO
 *
 * VCOI is on the net CPO, unless `without` has LINK. Every logic input starts inactive: WG, /SLEEP, CRL_S and /FLC
 * high, and the rest low. Another level at time 0 overrides that. The register is not loaded. */
Bench *channel_board (const char *without);

/* Table IIa's fields, as numbers. */
typedef struct {
  int filter, eq, servo;
  int feedback, input;
  int sync_pwr_dn, sth_pwr_dn, pd_pwr_dn, enstho, gate_del, str_sign, strobe, cpratio;
  int erd, pream_2t, inv_wg, slow, hys_vth, servo_eq;
} ChannelFields;

/* By ADDR1 and ADDR0. */
typedef enum { BANK_FILTER, BANK_DIVIDERS, BANK_POWER, BANK_MODES, N_BANKS } ChannelBank;

ChannelFields channel_power_on_fields (void);

/* The data sheet's test conditions: the same with every block on, and ERDO enabled. */
ChannelFields channel_test_fields (void);

guint channel_word (const ChannelFields *fields, ChannelBank bank);

/* From the fall of CRL_S to its rise, for one word; and the whole of channel_load(). */
#define WORD_TIME NS (900)
#define LOAD_TIME US (4)

/* Clocks out the low `count` bits, highest first and within the limits, for a CRL_S that fell at `time`. Gives the
 * time at which it may rise. */
SimTime channel_shift (Bench *bench, SimTime time, guint bits, int count);

/* Each gives the time of its last latch. A bank's is WORD_TIME after `time`. */
SimTime channel_load_word (Bench *bench, SimTime time, guint word);
SimTime channel_load_bank (Bench *bench, SimTime time, const ChannelFields *fields, ChannelBank bank);

/* All four, with BANK_POWER last. */
SimTime channel_load (Bench *bench, SimTime time, const ChannelFields *fields);
