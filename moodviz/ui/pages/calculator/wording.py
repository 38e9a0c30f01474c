"""The library's messages name its options. On the page they name its controls."""

import re

_CONTROLS = {
    r"set missing to (\S+)\.": r'type \1 under "Codes for missing".',
    r"set rows to (\S+)\.": r'type \1 under "Rows to read", in "What was read".',
    r"set replicates to mean or median": "take their mean or median, in the menu above",
    r'set identifier \(--identifier\) to "none"': 'set "Column of identifiers" to "There is none"',
    r"name every group in groups \(--groups\)": "give them labels that differ more",
    r": round_to=\S+ \(--round-to \S+\)": ", with the button above",
    r": median_rule='\w+' \(--median-rule \w+\)": ", with the button below",
}


def for_the_page(message: object) -> str:
    text = str(message)
    for option, control in _CONTROLS.items():
        text = re.sub(option, control, text)
    return text
