# Joins the files that Verilator wrote to DIR into DIR/model.cpp. Their names are not known beforehand, and
# one unit both compiles sooner and runs faster.
file(GLOB parts RELATIVE ${DIR} ${DIR}/*.cpp)
list(TRANSFORM parts REPLACE "(.+)" "#include \"\\1\"\n")
list(JOIN parts "" text)
file(WRITE ${DIR}/model.cpp "${text}")
