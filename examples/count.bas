10 for i=1 to 10
20 print "{rvon}";i
30 next
