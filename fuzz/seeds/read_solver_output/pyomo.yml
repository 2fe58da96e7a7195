Problem: 
- Name: m
Solver: 
- Status: ok
  Termination condition: optimal
Solution: 
- number of solutions: 1
- Status: optimal
  Objective:
    cost:
      Value: 56
  Variable:
    y_3_1:
      Value: 1
  Constraint: No values
