(hello)
