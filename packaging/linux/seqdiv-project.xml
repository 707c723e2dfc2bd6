<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-seqdiv-project">
    <comment>SeqDiv project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="seqdiv"/>
    <glob pattern="*.seqdiv"/>
  </mime-type>
</mime-info>
