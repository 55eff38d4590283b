def run(search):
    pass
