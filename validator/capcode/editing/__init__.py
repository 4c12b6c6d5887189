"""Every writer of a user's own file. `editor.py` is the one way in, and checks what they write."""
