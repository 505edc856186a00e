<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/platterscope/Platterscope">
    <file>blocks/read-chain.platter</file>
    <file>blocks/separator.platter</file>
    <file>boards/wd10c20.platter</file>
    <file>captures/damaged-track.sr</file>
    <file>captures/good-track.sr</file>
    <file>examples/read-board.platter</file>
    <file>examples/round-trip.platter</file>
    <file>examples/write-precomp.platter</file>
    <file>layouts/acb2370.layout</file>
    <file>layouts/dtc7287.layout</file>
    <file>layouts/ibm-fm.layout</file>
    <file>layouts/ibm-mfm.layout</file>
    <file>layouts/omti8240.layout</file>
    <file>layouts/omti8247.layout</file>
    <file>layouts/rqdx3.layout</file>
    <file>layouts/st21m.layout</file>
    <file>layouts/st21r.layout</file>
    <file>layouts/wd-rll.layout</file>
    <file>layouts/wd.layout</file>
  </gresource>
</gresources>
