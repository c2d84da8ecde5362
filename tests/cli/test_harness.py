"""Our own shaders and commands change no output, so that a failure is the operation's."""

import random
import re
import shlex

import pytest
from harness import rcpcheck
from layer import layer

DRIVERS = ["lavapipe", "swiftshader"]


@pytest.mark.parametrize("driver", DRIVERS)
@pytest.mark.parametrize(("count", "batch"), [(300, ["--batch", 128]), (100, []), (1024, [])])
def test_many_constants(run, driver, count, batch):
    values = "values:" + ",".join(str(n + 1) for n in range(count))
    case = "rcp.compute.plain.x1.constant"
    done = run("--contract", "vulkan", "--case", case, "--inputs", values, *batch, driver=driver)
    assert (done.code, done.case(case)["tested"], done.case(case)["misrounded"]) == (0, count, 0)


@pytest.mark.heavy
@pytest.mark.parametrize(
    ("driver", "op"),
    [("lavapipe", "rcp"), ("lavapipe", "drsq"), ("lavapipe", "hrcp"), ("swiftshader", "rsq")],
)
def test_outputs_depend_on_no_batch_shard_count_or_order(run, tmp_path, driver, op):
    """A fingerprint is a sum over the pairs, so that of a set is the sum of its parts', in any order."""
    chance = random.Random(f"{driver} {op}")
    bits = {"d": 64, "h": 16}.get(op[0], 32)
    values = [f"0x{chance.getrandbits(bits - 1):0{bits // 4}x}" for _ in range(chance.randrange(600, 700))]

    def made(inputs, *options):
        chosen = ["--contract", "vulkan", "--op", op, "--case", "*", "--inputs", "values:" + ",".join(inputs)]
        return run(*chosen, *options, driver=driver)

    def prints(*runs):
        cases = zip(*(done.result["cases"] for done in runs), strict=True)
        return {
            parts[0]["name"]: sum(int(part["fingerprint"], 16) for part in parts) % 2**64
            for parts in cases
            if parts[0]["state"] == "done"
        }

    whole = made(values)
    assert whole.code == 0
    assert {case["width"] for case in whole.result["cases"]} == {1, 2, 3, 4}
    assert len({case["stage"] for case in whole.result["cases"]}) == 6
    assert op == "hrcp" or len({case["operand"] for case in whole.result["cases"]}) == 4
    chance.shuffle(values)
    cut = chance.randrange(1, 200)
    assert prints(made(values[:cut]), made(values[cut:], "--batch", chance.randrange(1, 130))) == prints(
        whole
    )
    assert prints(made(values, "--shard", "1/2"), made(values, "--shard", "2/2")) == prints(whole)


WRONG = {"fault": "wrong-compute"}


@pytest.mark.parametrize(
    ("options", "faults"),
    [
        ("--contract d3d11 --op rcp --inputs special", {}),
        ("--contract d3d9:pseudocode --op rsq --stage vertex --inputs special", {}),
        ("--contract d3d11-double:keep --stage pixel --inputs special", {}),
        ("--contract d3d9 --op rcp --inputs special --expr 'x == 1.0 ? 0.5 : 1.0 / x // wrong'", {}),
        ("--contract d3d11 --case 'rcp.*.asm.xyw.neg-wzxy'", {}),
        ("--contract d3d11 --op rcp --lowering zero-to-max --inputs special", {}),
        ("--contract vulkan --case rcp.compute.plain.x1.constant", WRONG),
        ("--contract vulkan --case rcp.compute.plain.x3", WRONG),
        ("--contract vulkan --case drsq.compute.plain.push", WRONG),
        ("--contract vulkan --case rsq.compute.plain.uniform", WRONG),
        ("--contract vulkan,d3d11 --case rcp.compute.plain.szinp --inputs special", WRONG),
        ("--contract vulkan,d3d11 --case rcp.hull.plain.szinp", {"fault": "wrong-hull"}),
        ("--contract vulkan,d3d11 --op rcp --inputs special", {"profile": "controls-all"}),
    ],
)
def test_the_again_command_shows_the_same_bits(run, options, faults):
    env = layer(**faults)
    done = run(*shlex.split(options), env=env)
    shown = [done.out, rcpcheck("report", "--verbose", done.path).out]
    pattern = r"^(?:BUG|missed) .*?(?:got +|gave\s+\S+\s+\()(0x\w+).*?again: +([^\n]*)"
    failures = {found for out in shown for found in re.findall(pattern, out, re.M | re.S)}
    assert done.code == 1 and failures
    cases = {case["name"] for case in done.result["cases"]}
    for got, command in failures:
        again = rcpcheck(*shlex.split(command)[1:], env=env)
        assert again.code == 1 and got in again.out and cases & set(again.out.split()), command
