optics lab 0 0
optics lab 0 1
walk - 1 0
walk - 1 1
