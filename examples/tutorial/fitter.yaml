key: fitter
name: Wheel fitter
definitions:
  - qualifications: [qualification_type/wheels]
