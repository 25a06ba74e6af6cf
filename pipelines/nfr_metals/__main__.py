from nfr_metals.cli import main

main()
