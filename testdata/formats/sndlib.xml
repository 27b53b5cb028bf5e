<?xml version="1.0" encoding="ISO-8859-1"?>
<s:network xmlns:s="urn:example:network" version="1.0">
 <s:meta><s:unit>MBITPERSEC</s:unit></s:meta>
 <s:networkStructure>
  <s:nodes coordinatesType="pixel">
   <s:node id="Bonn"><s:coordinates><s:x>200</s:x><s:y>80</s:y></s:coordinates></s:node>
   <s:node id="Köln"/><s:node id="Trier"/><s:node id="Mainz"/>
  </s:nodes>
  <s:links>
   <s:link id="L1"><s:source>Bonn</s:source><s:target>Köln</s:target></s:link>
   <s:link id="L2"><s:source>K&#246;ln</s:source><s:target>Trier</s:target></s:link>
   <s:link id="L3"><s:source>Trier</s:source><s:target>Mainz</s:target></s:link>
   <s:link id="L4"><s:source>Mainz</s:source><s:target>Bonn</s:target></s:link>
  </s:links>
 </s:networkStructure>
 <s:demands>
  <s:demand id="D1"><s:source>Bonn</s:source><s:target>Trier</s:target><s:demandValue> 12500 </s:demandValue></s:demand>
  <s:demand id="D2"><s:source>Köln</s:source><s:target>Mainz</s:target><s:demandValue>4000</s:demandValue></s:demand>
 </s:demands>
</s:network>
