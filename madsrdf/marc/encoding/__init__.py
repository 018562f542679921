"""From bytes to text: MARC-8, code pages, MarcEdit's mnemonics, and text that arrived damaged."""
