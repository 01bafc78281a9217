# Two made-up kiosks, for the made-up module in modules/.
nodes:
  - name: kiosk01
    resources:
      KioskPage:
        - { Path: 'C:\Kiosk\start.txt', Url: https://lobby.contoso.test }
  - name: kiosk02
    resources:
      KioskPage:
        - { Path: 'C:\Kiosk\start.txt', Url: https://canteen.contoso.test }
