<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/platterscope/Platterscope">
  </gresource>
</gresources>
