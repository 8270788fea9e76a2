<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- For Beamfence's map of ceilings: the greatest height above the ground at each place. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling|Rendering" labelsEnabled="1">
  <renderer-v2 type="graduatedSymbol" attr="maxHeightAglM" graduatedMethod="GraduatedColor">
    <ranges>
      <range symbol="0" lower="0" upper="0" label="Closed" render="true"/>
      <range symbol="1" lower="0" upper="59.999" label="Under 60 m" render="true"/>
      <range symbol="2" lower="59.999" upper="89.999" label="60 to under 90 m" render="true"/>
      <range symbol="3" lower="89.999" upper="119.999" label="90 to under 120 m" render="true"/>
      <range symbol="4" lower="119.999" upper="499.999" label="120 to under 500 m" render="true"/>
      <range symbol="5" lower="499.999" upper="10000000" label="500 m or more" render="true"/>
    </ranges>
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill">
          <Option type="Map">
            <Option name="color" type="QString" value="153,0,13,255"/>
            <Option name="outline_color" type="QString" value="90,40,20,255"/>
            <Option name="outline_width" type="QString" value="0.1"/>
            <Option name="style" type="QString" value="solid"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="1" type="fill">
        <layer class="SimpleFill">
          <Option type="Map">
            <Option name="color" type="QString" value="217,72,1,255"/>
            <Option name="outline_color" type="QString" value="90,40,20,255"/>
            <Option name="outline_width" type="QString" value="0.1"/>
            <Option name="style" type="QString" value="solid"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="2" type="fill">
        <layer class="SimpleFill">
          <Option type="Map">
            <Option name="color" type="QString" value="241,140,40,255"/>
            <Option name="outline_color" type="QString" value="90,40,20,255"/>
            <Option name="outline_width" type="QString" value="0.1"/>
            <Option name="style" type="QString" value="solid"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="3" type="fill">
        <layer class="SimpleFill">
          <Option type="Map">
            <Option name="color" type="QString" value="226,190,70,255"/>
            <Option name="outline_color" type="QString" value="90,40,20,255"/>
            <Option name="outline_width" type="QString" value="0.1"/>
            <Option name="style" type="QString" value="solid"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="4" type="fill">
        <layer class="SimpleFill">
          <Option type="Map">
            <Option name="color" type="QString" value="110,176,140,255"/>
            <Option name="outline_color" type="QString" value="90,40,20,255"/>
            <Option name="outline_width" type="QString" value="0.1"/>
            <Option name="style" type="QString" value="solid"/>
          </Option>
        </layer>
      </symbol>
      <symbol name="5" type="fill">
        <layer class="SimpleFill">
          <Option type="Map">
            <Option name="color" type="QString" value="80,130,190,255"/>
            <Option name="outline_color" type="QString" value="90,40,20,255"/>
            <Option name="outline_width" type="QString" value="0.1"/>
            <Option name="style" type="QString" value="solid"/>
          </Option>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="maxHeightAglM" fontFamily="sans-serif" fontSize="9" textColor="0,0,0,255" textOpacity="1"/>
      <placement placement="4" fitInPolygonOnly="1"/>
      <rendering drawLabels="1"/>
    </settings>
  </labeling>
  <layerOpacity>0.7</layerOpacity>
</qgis>
