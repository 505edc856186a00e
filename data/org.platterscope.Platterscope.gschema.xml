<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="platterscope">
  <!-- In the order of the list in Preferences. -->
  <enum id="org.platterscope.Platterscope.Style">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="2"/>
  </enum>
  <schema id="org.platterscope.Platterscope" path="/org/platterscope/Platterscope/">
    <key name="window-width" type="i">
      <range min="1" max="16000"/>
      <default>1366</default>
      <summary>Width of a new window</summary>
    </key>
    <key name="window-height" type="i">
      <range min="1" max="16000"/>
      <default>768</default>
      <summary>Height of a new window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether a new window is maximised</summary>
    </key>
    <key name="style" enum="org.platterscope.Platterscope.Style">
      <default>'system'</default>
      <summary>Light or dark style</summary>
    </key>
    <key name="trace-memory" type="i">
      <range min="16" max="1048576"/>
      <default>2048</default>
      <summary>The most memory for the traces of one run or capture, in MiB</summary>
    </key>
  </schema>
</schemalist>
