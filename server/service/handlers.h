/* A handler maps a method's request message to its reply message, which starts at its defaults.
 * The call has the budget of a list query, and the graph if the request names one. */
#ifndef SERVER_SERVICE_HANDLERS_H
#define SERVER_SERVICE_HANDLERS_H

#include "service/call.h"

typedef bool handler(call *self, const void *request_message, void *reply_message);

/* graphs.c */
handler handle_list_graphs, handle_get_graph, handle_versions;

/* lists.c */
handler handle_successors, handle_predecessors, handle_lists, handle_degree, handle_has_arc,
    handle_common, handle_search;

/* arcs.c */
handler handle_arcs;

/* traversals.c */
handler handle_neighborhood, handle_path;

/* rankings.c */
handler handle_related, handle_top, handle_degrees;

/* health.c */
handler handle_health_check, handle_health_watch;

/* reflection.c */
handler handle_reflection;

#endif
