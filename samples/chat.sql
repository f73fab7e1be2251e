-- MySQL dump 10.13  Distrib 8.0.36, for Linux (x86_64)
--
-- An invented schema with invented rows, in the form that mysqldump writes.
-- ------------------------------------------------------

/*!50503 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;

--
-- Table structure for table `im_blacklist`
--

CREATE TABLE `im_blacklist` (
  `user_id` bigint unsigned NOT NULL COMMENT '拉黑者',
  `blocked_id` bigint unsigned NOT NULL COMMENT '被拉黑的用户',
  PRIMARY KEY (`user_id`,`blocked_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='黑名单';

LOCK TABLES `im_blacklist` WRITE;
INSERT INTO `im_blacklist` VALUES (1,5);
UNLOCK TABLES;

--
-- Table structure for table `im_friend`
--

CREATE TABLE `im_friend` (
  `user_id` bigint unsigned NOT NULL COMMENT 'im_user.id',
  `friend_id` bigint unsigned NOT NULL COMMENT 'im_user.id',
  `remark` varchar(32) DEFAULT NULL COMMENT '好友备注',
  PRIMARY KEY (`user_id`,`friend_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='好友';

LOCK TABLES `im_friend` WRITE;
INSERT INTO `im_friend` VALUES (1,2,'小周'),(2,1,'Coach'),(2,4,NULL),(4,2,'周姐');
UNLOCK TABLES;

--
-- Table structure for table `im_group`
--

CREATE TABLE `im_group` (
  `id` bigint unsigned NOT NULL COMMENT '群 ID',
  `name` varchar(64) NOT NULL COMMENT '群名称',
  `owner_id` bigint unsigned NOT NULL COMMENT '群主，im_user.id',
  `created_at` timestamp NOT NULL COMMENT '创建时间',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='群';

LOCK TABLES `im_group` WRITE;
INSERT INTO `im_group` VALUES (1,'Morning run',1,'2025-03-01 01:00:00'),(2,'读书会',2,'2025-04-01 01:00:00');
UNLOCK TABLES;

--
-- Table structure for table `im_group_member`
--

CREATE TABLE `im_group_member` (
  `group_id` bigint unsigned NOT NULL COMMENT 'im_group.id',
  `user_id` bigint unsigned NOT NULL COMMENT 'im_user.id',
  `role` enum('owner','admin','member') NOT NULL DEFAULT 'member' COMMENT '角色',
  `joined_at` timestamp NOT NULL COMMENT '入群时间',
  `muted_until` datetime DEFAULT NULL COMMENT '禁言截止时间',
  `unread_count` int NOT NULL DEFAULT '0' COMMENT '未读消息数',
  PRIMARY KEY (`group_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='群成员';

LOCK TABLES `im_group_member` WRITE;
INSERT INTO `im_group_member` VALUES (1,1,'owner','2025-03-01 01:00:00',NULL,0),(1,2,'member','2025-03-02 02:00:00',NULL,1),(1,3,'member','2025-03-03 03:00:00',NULL,2),(1,5,'member','2025-03-04 04:00:00','2099-01-01 00:00:00',0),(2,2,'owner','2025-04-01 01:00:00',NULL,0),(2,3,'member','2025-04-02 02:00:00',NULL,1),(2,4,'member','2025-04-03 03:00:00',NULL,0);
UNLOCK TABLES;

--
-- Table structure for table `im_message`
--

CREATE TABLE `im_message` (
  `id` bigint unsigned NOT NULL COMMENT '消息 ID',
  `chat_type` tinyint NOT NULL COMMENT '会话类型：1 单聊，2 群聊',
  `sender_id` bigint unsigned NOT NULL COMMENT '发送者，im_user.id',
  `receiver_id` bigint unsigned NOT NULL COMMENT '接收方：用户 ID 或群 ID',
  `msg_type` tinyint NOT NULL DEFAULT '1' COMMENT '消息类型：1 文本，2 图片',
  `content` text NOT NULL COMMENT '消息内容',
  `status` tinyint NOT NULL DEFAULT '0' COMMENT '状态：0 正常，1 已撤回',
  `sent_at` timestamp NOT NULL COMMENT '发送时间',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='消息';

LOCK TABLES `im_message` WRITE;
INSERT INTO `im_message` VALUES (101,2,1,1,1,'Seven o\'clock at the park gate?',0,'2025-06-02 10:00:00'),(102,2,2,1,1,'好的',0,'2025-06-02 10:00:30'),(103,2,3,1,1,'Count me in',0,'2025-06-02 10:00:30'),(104,2,4,1,1,'我要搬家了，先退群，大家加油',0,'2025-06-02 10:05:00'),(105,2,5,1,1,'Cheap shoes, ask me how',0,'2025-06-02 10:10:00'),(106,2,3,1,1,'Wrong chat, sorry',1,'2025-06-02 10:12:00'),(107,2,1,1,2,'/uploads/2025/06/route.png',0,'2025-06-02 10:15:00'),(108,1,1,2,1,'Just between us: the cake is for Theo',0,'2025-06-03 08:00:00'),(109,1,2,1,1,'放心，我不说',0,'2025-06-03 08:01:00'),(110,2,2,2,1,'本月读《围城》\n周六下午两点见',0,'2025-06-04 12:00:00'),(111,2,4,2,1,'收到',0,'2025-06-04 12:20:00'),(112,1,5,1,1,'Why was I muted?',0,'2025-06-05 09:00:00');
UNLOCK TABLES;

--
-- Table structure for table `im_user`
--

CREATE TABLE `im_user` (
  `id` bigint unsigned NOT NULL COMMENT '用户 ID',
  `nickname` varchar(32) NOT NULL COMMENT '昵称',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='用户';

LOCK TABLES `im_user` WRITE;
INSERT INTO `im_user` VALUES (1,'Maya'),(2,'周敏'),(3,'Theo'),(4,'林涛'),(5,'Rex');
UNLOCK TABLES;

/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;

-- Dump completed on 2025-06-06  2:00:00
