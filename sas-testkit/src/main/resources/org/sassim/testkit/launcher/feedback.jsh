/set mode sas -command
/set prompt sas "%njshell> " "   ...> "
/set truncation sas 100000
/set format sas pre "|  "
/set format sas post "%n"
/set format sas errorpre "|  "
/set format sas errorpost "%n"
/set format sas errorline "{post}{pre}    {err}"
/set format sas display ""
/set format sas display "{name} ==> {value}{post}" expression,varvalue,assignment,varinit,vardecl-added,modified,replaced,used-ok-primary
/set format sas display "{pre}declared {name}{post}" method,class,interface,enum,annotation,record-added,modified,replaced-ok-primary
/set format sas display "{pre}{name} cannot be used until this is mended: {unresolved}{errors}{post}" added,modified,replaced-defined,notdefined-primary
/set format sas display "{pre}dropped {name}{post}" dropped-primary
