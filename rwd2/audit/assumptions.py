"""What a conclusion rests on that no check can show."""

from rwd2.audit.walk import Walk
from rwd2.search.conclusion import Conclusion

_NEEDED_BY_CHAIN = {
    "connected": ", and under disjoint union",
    "prime": ", and holds every graph whose prime induced subgraphs it holds",
}


def assumptions(walk: Walk, conclusion: Conclusion) -> list[str]:
    cls, assumed = walk.test.cls, []
    if not cls.builtin:
        closed = f"closed under vertex-minors and isomorphism{_NEEDED_BY_CHAIN[walk.chain]}"
        assumed += [f"your test of {cls.name} is right", f"the class is {closed}"]
    if walk.chain == "prime":
        assumed.append("the chain theorems [Bou87] and [All94], and the lemma on prime extensions [Gee95]")
    if conclusion.lists_complete:
        whose = "the published" if cls.builtin else "your"
        assumed.append(f"{whose} bound of {cls.bound} vertices")
    return [*assumed, *walk.rests_on]
