"""The portal: a Django project with one app for each subject."""
