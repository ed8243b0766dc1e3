"""Solvers with planted faults. As a program, this runs the one that its argument names."""

import json
import os
import signal
import subprocess
import sys
import time
from types import SimpleNamespace


def round_robin(instance):
    left, bundles = list(range(len(instance.items))), {agent: [] for agent in instance.agents}
    for turn in range(len(left)):
        i = turn % len(instance.agents)
        left.remove(best := max(left, key=instance.values[i].__getitem__))
        bundles[instance.agents[i]].append(instance.items[best])
    return bundles


def right(instance):
    import exactfair

    print("chatter")
    return exactfair.allocate(instance).allocation


def all_to_the_first(instance):
    return {instance.agents[0]: set(instance.items)}


def drops_the_third_item(instance):
    return {a: [j for j in own if j != "j3"] for a, own in round_robin(instance).items()}


def from_three_items(fault):
    def solver(instance):
        return fault() if len(instance.items) >= 3 else round_robin(instance)

    return solver


def _hang_with_children():
    sleeper = [sys.executable, "-c", "import time; time.sleep(600)"]
    children = [subprocess.Popen(sleeper, start_new_session=leaves) for leaves in (False, True)]
    with open("pids", "a") as file:
        print(os.getpid(), *(child.pid for child in children), file=file)
    time.sleep(600)


def _flood():
    while True:
        print("x" * 10**5)


raises = from_three_items(lambda: 1 // 0)
exits = from_three_items(lambda: os._exit(7))
is_killed = from_three_items(lambda: os.kill(os.getpid(), signal.SIGKILL))
hangs = from_three_items(_hang_with_children)
floods = from_three_items(_flood)
returns_nothing = from_three_items(lambda: None)
returns_a_path = from_three_items(lambda: "allocation.json")
invents_an_item = from_three_items(lambda: {"a1": ["\x1b[2J"]})


def declines_all(instance):
    raise NotImplementedError("not today")


def takes_two_agents(instance):
    return round_robin(instance) if len(instance.agents) == 2 else declines_all(instance)


def errs_once(instance):
    if len(instance.items) < 4 or os.path.exists("erred"):
        return round_robin(instance)
    open("erred", "w").close()
    return {}


if __name__ == "__main__":
    rows = json.load(sys.stdin)["valuations"]
    values = [list(row.values()) for row in rows.values()]
    given = SimpleNamespace(agents=list(rows), items=list(rows["a1"]), values=values)
    try:
        print(json.dumps(globals()[sys.argv[1]](given), default=list))
    except NotImplementedError as error:
        print(json.dumps({"declined": str(error)}))
