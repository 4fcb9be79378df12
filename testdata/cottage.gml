<?xml version="1.0" encoding="UTF-8"?>
<CityModel xmlns="http://www.opengis.net/citygml/2.0" xmlns:bldg="http://www.opengis.net/citygml/building/2.0" xmlns:gml="http://www.opengis.net/gml">
<gml:boundedBy><gml:Envelope srsName="EPSG:25832" srsDimension="3"><gml:lowerCorner>458800 5438300 110</gml:lowerCorner><gml:upperCorner>458808 5438307 117</gml:upperCorner></gml:Envelope></gml:boundedBy>
<cityObjectMember><bldg:Building gml:id="cottage">
  <bldg:interiorRoom><bldg:Room gml:id="hall"><gml:name>Hall</gml:name>
    <bldg:lod4Solid><gml:Solid><gml:exterior><gml:CompositeSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438307 110 458803 5438307 110 458803 5438300 110 458800 5438300 110 458800 5438307 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438300 112.6 458803 5438300 112.6 458803 5438307 112.6 458800 5438307 112.6 458800 5438300 112.6</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438300 110 458803 5438300 110 458803 5438300 112.6 458800 5438300 112.6 458800 5438300 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803 5438300 110 458803 5438307 110 458803 5438307 112.6 458803 5438300 112.6 458803 5438300 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803 5438307 110 458800 5438307 110 458800 5438307 112.6 458803 5438307 112.6 458803 5438307 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438307 110 458800 5438300 110 458800 5438300 112.6 458800 5438307 112.6 458800 5438307 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod4Solid>
    <bldg:boundedBy><bldg:InteriorWallSurface><bldg:opening><bldg:Door gml:id="front"><bldg:lod4MultiSurface><gml:MultiSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458801.5 5438300 110 458802.5 5438300 110 458802.5 5438300 112 458801.5 5438300 112 458801.5 5438300 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:MultiSurface></bldg:lod4MultiSurface></bldg:Door></bldg:opening></bldg:InteriorWallSurface></bldg:boundedBy>
    <bldg:roomInstallation><bldg:IntBuildingInstallation gml:id="stair"><gml:name>Stair</gml:name><bldg:lod4Geometry><gml:MultiSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438302 110.207 458801 5438302 110.207 458801 5438302.25 110.207 458800 5438302.25 110.207 458800 5438302 110.207</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438302.25 110.414 458801 5438302.25 110.414 458801 5438302.5 110.414 458800 5438302.5 110.414 458800 5438302.25 110.414</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438302.5 110.621 458801 5438302.5 110.621 458801 5438302.75 110.621 458800 5438302.75 110.621 458800 5438302.5 110.621</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438302.75 110.829 458801 5438302.75 110.829 458801 5438303 110.829 458800 5438303 110.829 458800 5438302.75 110.829</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438303 111.036 458801 5438303 111.036 458801 5438303.25 111.036 458800 5438303.25 111.036 458800 5438303 111.036</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438303.25 111.243 458801 5438303.25 111.243 458801 5438303.5 111.243 458800 5438303.5 111.243 458800 5438303.25 111.243</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438303.5 111.45 458801 5438303.5 111.45 458801 5438303.75 111.45 458800 5438303.75 111.45 458800 5438303.5 111.45</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438303.75 111.657 458801 5438303.75 111.657 458801 5438304 111.657 458800 5438304 111.657 458800 5438303.75 111.657</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438304 111.864 458801 5438304 111.864 458801 5438304.25 111.864 458800 5438304.25 111.864 458800 5438304 111.864</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438304.25 112.071 458801 5438304.25 112.071 458801 5438304.5 112.071 458800 5438304.5 112.071 458800 5438304.25 112.071</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438304.5 112.279 458801 5438304.5 112.279 458801 5438304.75 112.279 458800 5438304.75 112.279 458800 5438304.5 112.279</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438304.75 112.486 458801 5438304.75 112.486 458801 5438305 112.486 458800 5438305 112.486 458800 5438304.75 112.486</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438305 112.693 458801 5438305 112.693 458801 5438305.25 112.693 458800 5438305.25 112.693 458800 5438305 112.693</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438305.25 112.9 458801 5438305.25 112.9 458801 5438305.5 112.9 458800 5438305.5 112.9 458800 5438305.25 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:MultiSurface></bldg:lod4Geometry></bldg:IntBuildingInstallation></bldg:roomInstallation>
  </bldg:Room></bldg:interiorRoom>
  <bldg:interiorRoom><bldg:Room gml:id="living"><gml:name>Living room</gml:name>
    <bldg:lod4Solid><gml:Solid><gml:exterior><gml:CompositeSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438304 110 458808 5438304 110 458808 5438300 110 458803.2 5438300 110 458803.2 5438304 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438300 112.6 458808 5438300 112.6 458808 5438304 112.6 458803.2 5438304 112.6 458803.2 5438300 112.6</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438300 110 458808 5438300 110 458808 5438300 112.6 458803.2 5438300 112.6 458803.2 5438300 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458808 5438300 110 458808 5438304 110 458808 5438304 112.6 458808 5438300 112.6 458808 5438300 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458808 5438304 110 458803.2 5438304 110 458803.2 5438304 112.6 458808 5438304 112.6 458808 5438304 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438304 110 458803.2 5438300 110 458803.2 5438300 112.6 458803.2 5438304 112.6 458803.2 5438304 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod4Solid>
    <bldg:boundedBy><bldg:InteriorWallSurface><bldg:opening><bldg:Door gml:id="d1"><bldg:lod4MultiSurface><gml:MultiSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438301.9 110 458803.2 5438301 110 458803.2 5438301 112 458803.2 5438301.9 112 458803.2 5438301.9 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:MultiSurface></bldg:lod4MultiSurface></bldg:Door></bldg:opening></bldg:InteriorWallSurface></bldg:boundedBy>
  </bldg:Room></bldg:interiorRoom>
  <bldg:interiorRoom><bldg:Room gml:id="kitchen"><gml:name>Kitchen</gml:name>
    <bldg:lod4Solid><gml:Solid><gml:exterior><gml:CompositeSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438307 110 458808 5438307 110 458808 5438304.1 110 458803.2 5438304.1 110 458803.2 5438307 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438304.1 112.6 458808 5438304.1 112.6 458808 5438307 112.6 458803.2 5438307 112.6 458803.2 5438304.1 112.6</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438304.1 110 458808 5438304.1 110 458808 5438304.1 112.6 458803.2 5438304.1 112.6 458803.2 5438304.1 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458808 5438304.1 110 458808 5438307 110 458808 5438307 112.6 458808 5438304.1 112.6 458808 5438304.1 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458808 5438307 110 458803.2 5438307 110 458803.2 5438307 112.6 458808 5438307 112.6 458808 5438307 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438307 110 458803.2 5438304.1 110 458803.2 5438304.1 112.6 458803.2 5438307 112.6 458803.2 5438307 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod4Solid>
    <bldg:boundedBy><bldg:InteriorWallSurface><bldg:opening><bldg:Door gml:id="d2"><bldg:lod4MultiSurface><gml:MultiSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438306.4 110 458803.2 5438305.5 110 458803.2 5438305.5 112 458803.2 5438306.4 112 458803.2 5438306.4 110</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:MultiSurface></bldg:lod4MultiSurface></bldg:Door></bldg:opening></bldg:InteriorWallSurface></bldg:boundedBy>
  </bldg:Room></bldg:interiorRoom>
  <bldg:interiorRoom><bldg:Room gml:id="landing"><gml:name>Landing</gml:name>
    <bldg:lod4Solid><gml:Solid><gml:exterior><gml:CompositeSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438307 112.9 458803 5438307 112.9 458803 5438300 112.9 458800 5438300 112.9 458800 5438307 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438300 114.3 458803 5438300 114.3 458803 5438307 116.75 458800 5438307 116.75 458800 5438300 114.3</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438300 112.9 458803 5438300 112.9 458803 5438300 114.3 458800 5438300 114.3 458800 5438300 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803 5438300 112.9 458803 5438307 112.9 458803 5438307 116.75 458803 5438300 114.3 458803 5438300 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803 5438307 112.9 458800 5438307 112.9 458800 5438307 116.75 458803 5438307 116.75 458803 5438307 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458800 5438307 112.9 458800 5438300 112.9 458800 5438300 114.3 458800 5438307 116.75 458800 5438307 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod4Solid>
  </bldg:Room></bldg:interiorRoom>
  <bldg:interiorRoom><bldg:Room gml:id="bedroom"><gml:name>Bedroom</gml:name>
    <bldg:lod4Solid><gml:Solid><gml:exterior><gml:CompositeSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438307 112.9 458808 5438307 112.9 458808 5438300 112.9 458803.2 5438300 112.9 458803.2 5438307 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438300 114.3 458808 5438300 114.3 458808 5438307 116.75 458803.2 5438307 116.75 458803.2 5438300 114.3</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438300 112.9 458808 5438300 112.9 458808 5438300 114.3 458803.2 5438300 114.3 458803.2 5438300 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458808 5438300 112.9 458808 5438307 112.9 458808 5438307 116.75 458808 5438300 114.3 458808 5438300 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458808 5438307 112.9 458803.2 5438307 112.9 458803.2 5438307 116.75 458808 5438307 116.75 458808 5438307 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438307 112.9 458803.2 5438300 112.9 458803.2 5438300 114.3 458803.2 5438307 116.75 458803.2 5438307 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod4Solid>
    <bldg:boundedBy><bldg:InteriorWallSurface><bldg:opening><bldg:Door gml:id="d3"><bldg:lod4MultiSurface><gml:MultiSurface>
      <gml:surfaceMember><gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>458803.2 5438305.9 112.9 458803.2 5438305 112.9 458803.2 5438305 114.9 458803.2 5438305.9 114.9 458803.2 5438305.9 112.9</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon></gml:surfaceMember>
    </gml:MultiSurface></bldg:lod4MultiSurface></bldg:Door></bldg:opening></bldg:InteriorWallSurface></bldg:boundedBy>
  </bldg:Room></bldg:interiorRoom>
</bldg:Building></cityObjectMember>
</CityModel>
