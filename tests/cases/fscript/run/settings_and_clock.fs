var conf = app_conf()
conf.net.port = 80
var again = app_conf()
print(again.net.port, again.net.#size, app_conf_save())
var date = date_time_create()
date_time_from_time(date, 86400 * 365)
print(date_time_set(date), date_time_format(time_now(), "Y-MM"))
