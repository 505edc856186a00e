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
    <file>layouts/rqdx3.layout</file>
    <file>layouts/wd.layout</file>
  </gresource>
</gresources>
