<window>
  <label name="reading" x="c" y="20" w="200" h="40" text="20" on:timer="widget_add_value(self, 1); return RET_REPEAT"/>
  <button x="c" y="80" w="120" h="40" text="Heat">
    <property name="on:click"><![CDATA[
      var reading = int(widget_get('window.reading.text'))
      if (reading < 250 && !ctrl) {
        start_timer('window.reading', 500)
      } else {
        dialog_warn('Oven', 'It is hot enough.')
      }
    ]]></property>
  </button>
</window>
