"""The fast exact method: reduced costs rule out most routes, and a search settles the rest."""
