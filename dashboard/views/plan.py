"""The Plan page: what should we do today, and is it good?"""

import streamlit as st

from dashboard.state import current_case
from dashboard.text import plain


def show() -> None:
    st.subheader(plain(current_case().settings.name))
