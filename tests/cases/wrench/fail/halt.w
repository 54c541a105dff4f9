println("stopping");
sys::halt(101);
