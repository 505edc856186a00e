<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/platterscope/Platterscope">
    <file>choice-row.ui</file>
    <file>acquire-dialog.ui</file>
    <file>compare-window.ui</file>
    <file>disk-picker.ui</file>
    <file>disk-window.ui</file>
    <file>detection-page.ui</file>
    <file>document-page.ui</file>
    <file>example-card.ui</file>
    <file>export-signals.ui</file>
    <file>fact-row.ui</file>
    <file>file-bars.ui</file>
    <file>help-overlay.ui</file>
    <file>menus.ui</file>
    <file>find-bar.ui</file>
    <file>hex-view.ui</file>
    <file>import-dialog.ui</file>
    <file>import-form.ui</file>
    <file>inspector.ui</file>
    <file>lesson-pane.ui</file>
    <file>lesson-task.ui</file>
    <file>load-bar.ui</file>
    <file>run-controls.ui</file>
    <file>manual-view.ui</file>
    <file>manual-window.ui</file>
    <file>marker-row.ui</file>
    <file>part-palette.ui</file>
    <file>part-row.ui</file>
    <file>name-picker.ui</file>
    <file>plots-panel.ui</file>
    <file>preferences.ui</file>
    <file>reading-page.ui</file>
    <file>result-list.ui</file>
    <file>result-row.ui</file>
    <file>results-panel.ui</file>
    <file>sector-facts.ui</file>
    <file>sector-table.ui</file>
    <file>sectors-page.ui</file>
    <file>setting-row.ui</file>
    <file>sheet-view.ui</file>
    <file>signal-picker.ui</file>
    <file>slider-panel.ui</file>
    <file>slider-row.ui</file>
    <file>start-page.ui</file>
    <file>sweep-axis-row.ui</file>
    <file>sweep-form.ui</file>
    <file>sweep-measure-row.ui</file>
    <file>sweep-window.ui</file>
    <file>style.css</file>
    <file>wave-rows.ui</file>
    <file>wave-view.ui</file>
    <file>window.ui</file>
    <file>workbench-window.ui</file>
    <file alias="icons/scalable/apps/org.platterscope.Platterscope.svg">icons/org.platterscope.Platterscope.svg</file>
    <file alias="icons/scalable/actions/tool-select-symbolic.svg">icons/tool-select-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-wire-symbolic.svg">icons/tool-wire-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-bus-symbolic.svg">icons/tool-bus-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-label-symbolic.svg">icons/tool-label-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-ground-symbolic.svg">icons/tool-ground-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-note-symbolic.svg">icons/tool-note-symbolic.svg</file>
    <file alias="icons/scalable/actions/tool-probe-symbolic.svg">icons/tool-probe-symbolic.svg</file>
    <file alias="icons/scalable/actions/wave-zoom-cursors-symbolic.svg">icons/wave-zoom-cursors-symbolic.svg</file>
    <file alias="icons/scalable/actions/wave-edge-next-symbolic.svg">icons/wave-edge-next-symbolic.svg</file>
    <file alias="icons/scalable/actions/wave-edge-previous-symbolic.svg">icons/wave-edge-previous-symbolic.svg</file>
    <file alias="icons/scalable/actions/wave-time-symbolic.svg">icons/wave-time-symbolic.svg</file>
    <file alias="icons/scalable/actions/wave-cursors-symbolic.svg">icons/wave-cursors-symbolic.svg</file>
    <file alias="icons/scalable/actions/wave-marker-symbolic.svg">icons/wave-marker-symbolic.svg</file>
    <file alias="icons/scalable/actions/wave-statistics-symbolic.svg">icons/wave-statistics-symbolic.svg</file>
  </gresource>
</gresources>
