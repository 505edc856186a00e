executable('bench-sheet', 'bench-sheet.c', dependencies: paint)
executable('bench-waves', 'bench-waves.c', dependencies: paint)
