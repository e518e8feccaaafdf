"""Put the facts of an item sheet under the codes that the history has."""

from dataclasses import replace

from core.importing.choices import Choices
from core.importing.items.fact_values import CODE_FIELDS
from core.importing.items.facts import Facts
from core.importing.sites import codes_by_item, plain_codes
from core.importing.values.codes import as_known
from core.project.entries import Entries, ItemEntries
from core.project.fields import FIELDS, STOCK_FIELDS
from core.project.history import SITE_JOINT

_NO_SITE = "It is planned per site, and its stock names no site. Export the stock by site."


def under_known_codes(
    facts: Facts, holds: dict[str, str], known: tuple[str, ...], choices: Choices
) -> tuple[Facts, dict[str, str]]:
    """An item that is planned per site has its facts at each site, but its stock at only one."""
    plain, at_sites = plain_codes(known), codes_by_item(known)
    spelling = as_known(facts.values, (*known, *plain), choices)
    named = (own[name].text for own in facts.values.values() for name in CODE_FIELDS if name in own)
    others = as_known(named, (*plain, *plain_codes(spelling.values())), choices)
    values: ItemEntries = {}
    held: dict[str, str] = {}
    stocked: dict[str, str] = {}
    for item, own in facts.values.items():
        codes = at_sites.get(spelling[item], [spelling[item]])
        if len(codes) == 1:
            stocked[item] = codes[0]
        elif own.keys() & STOCK_FIELDS:
            own = {name: entry for name, entry in own.items() if name not in STOCK_FIELDS}
            held |= dict.fromkeys(codes, _NO_SITE)
        for code in codes:
            values[code] = _with_codes(own, code, others)
            if item in holds:
                held.setdefault(code, holds[item])
    orders = [replace(o, item=stocked[o.item]) for o in facts.orders if o.item in stocked]
    lots = [replace(lot, item=stocked[lot.item]) for lot in facts.lots if lot.item in stocked]
    return Facts(values, orders, lots), held


def _with_codes(own: Entries, item: str, spelling: dict[str, str]) -> Entries:
    """Another item is meant at the same site. One that names itself names none."""
    _, joint, site = item.partition(SITE_JOINT)
    for name in own.keys() & CODE_FIELDS:
        other = spelling[own[name].text]
        other += "" if SITE_JOINT in other else joint + site
        own = {n: entry for n, entry in own.items() if n != name}
        if other != item:
            own[name] = FIELDS[name].read(other)
    return own
