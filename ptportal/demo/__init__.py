"""The example rounds, loaded with sign-ins to try them."""
