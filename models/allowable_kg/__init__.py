"""Allowable KG (Senuta and Moraski), and the KG that a logged roll period implies."""
