"""The arc formulation (16)-(41): the statement of the model that validation relies on."""
