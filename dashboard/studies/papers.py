"""What a paper found, beside what the study on screen finds."""

from collections.abc import Mapping

import streamlit as st

from dashboard.text import plain

NOT_THEIR_DATA = "The sample is partly reconstructed, so compare the directions and not the figures."


def show_paper_findings(found: Mapping[str, str]) -> None:
    with st.container(key="paper-findings", border=True, gap="xsmall"):
        for heading, sentence in found.items():
            st.markdown(f"**{heading}:** {plain(sentence)}")
        st.caption(NOT_THEIR_DATA)


def printed(found: Mapping[str, str]) -> list[str]:
    return [*(f"{heading}: {sentence}" for heading, sentence in found.items()), NOT_THEIR_DATA]
