from coimpact_py.cli.main import main

main()
