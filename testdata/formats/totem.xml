<?xml version="1.0" encoding="UTF-8"?>
<TrafficMatrixFile>
 <info>
  <date>2026-05-04T15:00:00</date>
  <units><unit type="bandwidth" value="mbps"/></units>
 </info>
 <IntraTM ASID="64496">
  <src id="Ulm"><dst id="Ulm">7</dst><dst id="Hof">2500</dst></src>
  <src id="Hof"><dst id="Ulm">1000</dst><dst id="Jena">500.5</dst></src>
 </IntraTM>
</TrafficMatrixFile>
