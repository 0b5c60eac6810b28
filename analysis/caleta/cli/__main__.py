from caleta.cli import main

main()
