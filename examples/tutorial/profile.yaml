qualifications:
  - qualification: qualification_type/wheels
