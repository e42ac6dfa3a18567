# Settings have no drafts. To put up a notice at once:
#   stet set settings/site.yaml notice='Closed today'
id: site-settings
name: Harbour Library
url: https://library.example.org
notice: ""
articles_per_page: 10
