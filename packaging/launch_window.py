from hga_desktop.app import main

main()
