apiVersion: 1
providers:
  - name: Russet
    folder: Russet
    type: file
    options:
      path: /etc/russet/dashboards
