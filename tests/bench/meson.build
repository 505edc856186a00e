executable('bench-sheet', 'bench-sheet.c', dependencies: paint)
