from railkg.cli import main

main()
