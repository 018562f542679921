"""From bytes to text and back: MARC-8, code pages, MarcEdit's mnemonics, and text that arrived damaged."""
