# Four towns on the Rhine and the Moselle
graph [
  label "rhine"
  node [ id 0 label "Bonn" Longitude 7.10 Latitude 50.74 ]
  node [ id 1 label "K&ouml;ln" ]
  node [
    id 2
    label Trier
  ]
  node [ id 3 label "Mainz" graphics [ x 8.27 y 50.0 ] ]
  edge [ source 0 target 1 ]
  edge [ source 1 target 0 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 0 ]
]
