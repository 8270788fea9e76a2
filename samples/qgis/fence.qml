<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!--
  For Beamfence's GeoJSON, the zones of /ogc, and ED-318 with one zone for each prism.
  The map shows the lowest floor over each place. The 3D view shows each prism at its altitude above sea level.
-->
<qgis version="3.22.0" styleCategories="Symbology|Symbology3D|Fields|Rendering">
  <expressionfields>
    <field name="floorM" type="6" typeName="double" comment="Floor above the station's ground" expression="coalesce(attribute('lowerAboveStationM'), attribute('extendedProperties_lowerAboveStationM'), try(map_get(attribute('extendedProperties'), 'lowerAboveStationM')))"/>
    <field name="topM" type="6" typeName="double" comment="Top above the station's ground" expression="coalesce(attribute('upperAboveStationM'), attribute('extendedProperties_upperAboveStationM'), try(map_get(attribute('extendedProperties'), 'upperAboveStationM')))"/>
  </expressionfields>
  <renderer-v2 type="graduatedSymbol" attr="floorM" graduatedMethod="GraduatedColor" enableorderby="1">
    <ranges>
      <range symbol="0" lower="-10000" upper="0" label="From the ground" render="true"/>
      <range symbol="1" lower="0" upper="30" label="Floor up to 30 m" render="true"/>
      <range symbol="2" lower="30" upper="60" label="Floor 30 to 60 m" render="true"/>
      <range symbol="3" lower="60" upper="120" label="Floor 60 to 120 m" render="true"/>
      <range symbol="4" lower="120" upper="500" label="Floor 120 to 500 m" render="true"/>
      <range symbol="5" lower="500" upper="10000000" label="Floor above 500 m" render="true"/>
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
    <orderby>
      <orderByClause asc="0">floorM</orderByClause>
    </orderby>
  </renderer-v2>
  <layerOpacity>0.7</layerOpacity>
  <renderer-3d type="vector">
    <vector-layer-3d-tiling zoom-levels-count="1"/>
    <symbol type="polygon" material_type="phong">
      <data alt-clamping="absolute" alt-binding="centroid" extrusion-height="1" culling-mode="no-culling" add-back-faces="0" rendered-facade="3"/>
      <material ambient="60,60,60,255" diffuse="241,140,40,255" specular="0,0,0,255" shininess="1">
        <data-defined-properties>
          <Option type="Map">
            <Option name="type" type="QString" value="collection"/>
            <Option name="properties" type="Map">
              <Option name="diffuse" type="Map">
                <Option name="active" type="bool" value="true"/>
                <Option name="type" type="int" value="3"/>
                <Option name="expression" type="QString" value="CASE WHEN floorM &lt;= 0 THEN '153,0,13' WHEN floorM &lt;= 30 THEN '217,72,1' WHEN floorM &lt;= 60 THEN '241,140,40' WHEN floorM &lt;= 120 THEN '226,190,70' WHEN floorM &lt;= 500 THEN '110,176,140' ELSE '80,130,190' END"/>
              </Option>
              <Option name="ambient" type="Map">
                <Option name="active" type="bool" value="true"/>
                <Option name="type" type="int" value="3"/>
                <Option name="expression" type="QString" value="darker(CASE WHEN floorM &lt;= 0 THEN '153,0,13' WHEN floorM &lt;= 30 THEN '217,72,1' WHEN floorM &lt;= 60 THEN '241,140,40' WHEN floorM &lt;= 120 THEN '226,190,70' WHEN floorM &lt;= 500 THEN '110,176,140' ELSE '80,130,190' END, 250)"/>
              </Option>
            </Option>
          </Option>
        </data-defined-properties>
      </material>
      <data-defined-properties>
        <Option type="Map">
          <Option name="type" type="QString" value="collection"/>
          <Option name="properties" type="Map">
            <Option name="height" type="Map">
              <Option name="active" type="bool" value="true"/>
              <Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="coalesce(attribute('lowerAmslM'), floorM + coalesce(coalesce(attribute('groundAmslM'), attribute('extendedProperties_groundAmslM'), try(map_get(attribute('extendedProperties'), 'groundAmslM'))), 0))"/>
            </Option>
            <Option name="extrusionHeight" type="Map">
              <Option name="active" type="bool" value="true"/>
              <Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString" value="coalesce(attribute('upperAmslM') - attribute('lowerAmslM'), topM - floorM)"/>
            </Option>
          </Option>
        </Option>
      </data-defined-properties>
    </symbol>
  </renderer-3d>
</qgis>
