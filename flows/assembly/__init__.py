"""The parts from which `Project` assembles a voyage."""
