"""What readers share: decoding, tokens, XML, JSON, tables of cells and the roles of columns."""
