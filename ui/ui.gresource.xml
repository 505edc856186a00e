<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/platterscope/Platterscope">
    <file>document-page.ui</file>
    <file>example-card.ui</file>
    <file>fact-row.ui</file>
    <file>file-bars.ui</file>
    <file alias="gtk/help-overlay.ui">help-overlay.ui</file>
    <file>inspector.ui</file>
    <file>part-palette.ui</file>
    <file>part-row.ui</file>
    <file>result-list.ui</file>
    <file>result-row.ui</file>
    <file>results-panel.ui</file>
    <file>setting-row.ui</file>
    <file>sheet-view.ui</file>
    <file>signal-picker.ui</file>
    <file>start-page.ui</file>
    <file>style.css</file>
    <file>wave-view.ui</file>
    <file>window.ui</file>
    <file alias="icons/scalable/apps/org.platterscope.Platterscope.svg">icons/org.platterscope.Platterscope.svg</file>
  </gresource>
</gresources>
