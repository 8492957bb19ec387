from mmtm.cli import run

run()
