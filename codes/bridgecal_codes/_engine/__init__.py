"""The rules that turn a code's data into loads, shares and factors."""
