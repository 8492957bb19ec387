from mmtm.cli import main

main()
