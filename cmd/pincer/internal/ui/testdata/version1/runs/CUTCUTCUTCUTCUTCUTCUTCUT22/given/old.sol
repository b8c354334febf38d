algebra lab 0 0
algebra lab 1 0
botany attic 1 1
