selectors:
  - name: costs
    description: What orders paid, and all that those tables are built from.
    definition: {method: tag, value: costs, parents: true}
  - name: study
    description: The paper's study of the day's move, and all that it is built from.
    definition: {method: tag, value: study, parents: true}
