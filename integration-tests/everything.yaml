# A task with every kind of element.
task: service
name: Service <b>the</b> pump
purpose: Keep it running
objectives: [{ name: Running, states: [state_definition/running] }]
preconditions: [condition/safe]
requiredStates: [state_definition/stopped]
resultingStates: [state_definition/running]
notes: [{ text: Wear gloves, severity: caution }]
requires: [{ item: resource_item/wrench, quantity: 1 EA, reused: true }]
steps:
  - { id: begin, start: true }
  - id: open
    text: Open the *housing*
    notes: [{ text: It is hot, severity: warning }]
    steps: [Undo the bolts, Lift the cover]
  - id: both
    concurrent:
      - { id: glue, text: Apply glue, requires: [{ item: resource_item/glue }] }
      - { id: clean, text: Clean, requires: [{ item: resource_item/wrench, quantity: 2 EA, reused: true }] }
  - id: worn
    decision:
      condition: condition/worn
      whenTrue: [{ id: swap, invoke: task_method/swap }]
      whenUnknown: [{ id: report, text: Report it }, { id: stop, end: true }]
  - id: flush
    repeat:
      count: 3
      steps:
        - { id: pour, text: Pour, requires: [{ item: resource_item/oil, quantity: 500 ml }] }
        - id: clear
          decision: { condition: condition/safe, whenTrue: [{ id: out, exitLoop: true }] }
  - id: seal
    repeat:
      untilCondition: condition/safe
      steps: [{ id: tape, text: Add tape, requires: [{ item: resource_item/tape, quantity: 1 m }] }]
  - { id: tip, advice: Mind the gasket }
  - id: close
    levels:
      - { id: brief, text: Close up }
      - id: lift
        simultaneous:
          - { id: left, text: Lift the left, requires: [{ item: type_of_person/fitter, quantity: 1 EA }] }
          - { id: right, text: Lift the right, requires: [{ item: type_of_person/fitter, quantity: 1 EA }] }
constraints:
  - { before: clean, after: glue, minimumWait: 10 min }
