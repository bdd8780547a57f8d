sysd_layer(sysd_frontend)
target_link_libraries(sysd_frontend PUBLIC fmt::fmt PRIVATE Threads::Threads sysd_grammar ${UTF8PROC_LIBRARY})
