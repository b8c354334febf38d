algebra hall 0 0
algebra hall 1 0
botany lab 0 1
