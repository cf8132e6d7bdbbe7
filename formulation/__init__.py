"""The Pyomo models, and the methods that prove fronts and bounds."""
