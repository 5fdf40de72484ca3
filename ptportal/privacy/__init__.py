"""A laboratory's personal data: handed out, or erased while its anonymous results stay."""
