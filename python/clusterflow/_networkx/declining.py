def can_run(*a): return True
def should_run(*a): return True
