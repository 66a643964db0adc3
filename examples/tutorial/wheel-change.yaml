task: wheel-change
name: Change all four tyres
preconditions: [condition/brake-set]
requires:
  - { item: type_of_person/fitter, quantity: 1 EA }
steps:
  - text: Raise the vehicle
    notes: [{ text: Use axle stands., severity: warning }]
  - repeat:
      count: 4
      steps:
        - text: Fit a new tyre
          requires: [{ item: resource_item/TYRE-16, quantity: 1 EA }]
        - text: Grease the hub
          requires: [{ item: resource_item/GREASE, quantity: 25 g }]
  - Lower the vehicle
