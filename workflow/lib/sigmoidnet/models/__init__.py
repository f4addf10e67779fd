"""The dynamics: the two models, their integration, simulation, stability and file."""
