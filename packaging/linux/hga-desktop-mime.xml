<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-hga-project">
    <comment>HGA Desktop project</comment>
    <icon name="hga-desktop"/>
    <glob pattern="*.hga"/>
  </mime-type>
</mime-info>
