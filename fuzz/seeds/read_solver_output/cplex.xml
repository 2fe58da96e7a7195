<?xml version="1.0"?>
<CPLEXSolution><header objectiveValue="56" solutionStatusValue="101" solutionStatusString="integer optimal solution"/><variables><variable name="y_3_1" index="1" value="1"/></variables></CPLEXSolution>
