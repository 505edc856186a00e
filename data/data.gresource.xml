<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/platterscope/Platterscope">
    <file>layouts/rqdx3.layout</file>
    <file>layouts/wd.layout</file>
  </gresource>
</gresources>
